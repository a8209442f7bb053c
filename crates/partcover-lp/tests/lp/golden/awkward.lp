Maximize
 objective: + 3 y_ATL + 0.30000000000000004 S%C3%A3o%20Paulo - %3007 + 0 %45nd + 1.5e-7 y_ATL#4
 + 9007199254740991 %69nflow + %651 + 0 x#7
Subject To
 quota%3A%20a%2Bb: + 0.3333333333333333 y_ATL + 0.3333333333333333 S%C3%A3o%20Paulo
 + 0.3333333333333333 %3007 + 0.3333333333333333 %45nd + 0.3333333333333333 y_ATL#4
 + 0.3333333333333333 %69nflow + 0.3333333333333333 %651 <= 10
 %6Fbjective: - S%C3%A3o%20Paulo + 2 %45nd = -2
 r#2: + 0 y_ATL >= 0
Bounds
 0 <= y_ATL <= 1
 -inf <= S%C3%A3o%20Paulo <= 4.5
 %3007 >= 2
 %45nd free
 -3 <= y_ATL#4 <= -1
 0 <= %69nflow <= 0
 -2 <= %651 <= 7
 0 <= x#7 <= 1
General
 y_ATL
 %3007
 %651
 x#7
End
