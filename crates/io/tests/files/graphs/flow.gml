graph [
  directed 1
  node [
    id 0
    label "s"
    demand -3
  ]
  node [
    id 1
    label "m"
  ]
  node [
    id 2
    label "t"
    demand 3
  ]
  edge [
    source 0
    target 1
    weight 1
    capacity 2
  ]
  edge [
    source 0
    target 2
    weight 5
  ]
  edge [
    source 1
    target 2
    weight 1
    capacity +INF
  ]
]
