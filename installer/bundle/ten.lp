\ Its least cost is 10, at y = 2.
Minimize
 cost: 3 x + 5 y
Subject To
 enough: 2 x + 4 y >= 7
General
 x y
End
