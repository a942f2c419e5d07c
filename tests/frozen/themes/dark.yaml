name: dark
styles:
  text: 252 on 234
  dim: 244
  border: 240
  focus: 75 bold
  heading: 111 bold
  bar: 253 on 237
  key: 222 bold
  selected: on 238 bold
  good: 114
  bad: 210 bold
  warning: 221
  premise: 180 underlined
  conclusion: 121 bold
  surface: 117
  underlying: 150
  copy: 182
  reduplicant: 216 bold
  base: 80 bold
