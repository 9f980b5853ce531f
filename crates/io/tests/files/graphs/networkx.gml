graph [
  directed 1
  node [
    id 0
    label "K&#246;ln"
  ]
  node [
    id 1
    label "Bad Ems"
  ]
  node [
    id 2
    label "R&#38;D"
  ]
  node [
    id 3
    label "Ulm"
  ]
  edge [
    source 0
    target 1
    weight 2.5
  ]
  edge [
    source 0
    target 2
    weight 4
  ]
  edge [
    source 1
    target 2
    weight 1.E-05
  ]
  edge [
    source 2
    target 3
    weight 7
  ]
]
