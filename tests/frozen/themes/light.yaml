name: light
styles:
  text: 235 on 231
  dim: 243
  border: 249
  focus: 26 bold
  heading: 25 bold
  bar: 234 on 253
  key: 94 bold
  selected: on 189 bold
  good: 28
  bad: 160 bold
  warning: 130
  premise: 130 underlined
  conclusion: 28 bold
  surface: 25
  underlying: 22
  copy: 90
  reduplicant: 166 bold
  base: 30 bold
