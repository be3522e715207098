"""An answer in sections, as the studies of flexibility and trading give it."""
