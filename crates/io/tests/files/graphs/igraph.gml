Creator "igraph version 1.0.0 Mon Dec 21 11:53:20 2026"
Version 1
graph
[
  directed 1
  node
  [
    id 0
    name "Köln"
  ]
  node
  [
    id 1
    name "Bad Ems"
  ]
  node
  [
    id 2
    name "R&amp;D"
  ]
  node
  [
    id 3
    name "Ulm"
  ]
  edge
  [
    source 0
    target 1
    weight 2.5
  ]
  edge
  [
    source 0
    target 2
    weight 4
  ]
  edge
  [
    source 1
    target 2
    weight 1e-05
  ]
  edge
  [
    source 2
    target 3
    weight 7
  ]
]
