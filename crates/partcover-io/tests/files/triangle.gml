# a triangle and a lone vertex
Creator "tests"
graph [
  node [ id 1 label "R&amp;D" team "x" graphics [ x 1.5 y 2 fill "#ff0000" ] ]
  node [ id 2 label "Z&#252;rich" team "x" ]
  node [ id 3 label "A & B" team "y" ]
  node [ id 4 label "[lone]" team "y" ]
  edge [ source 1 target 2 weight 5 ]
  edge [ source 2 target 3 weight 6 ]
  edge [ source 1 target 3 weight 7 ]
]
