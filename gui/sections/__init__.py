"""What the Flexibility and Trading pages share."""
