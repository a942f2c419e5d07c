name: high-contrast
styles:
  text: 231 on 16
  dim: 252
  border: 231
  focus: 226 bold
  heading: 231 bold
  bar: 231 on 16 bold
  key: 226 bold
  selected: reversed bold
  good: 46 bold
  bad: 213 bold
  warning: 226 bold
  premise: 51 underlined
  conclusion: 46 bold underlined
  surface: 231
  underlying: 51
  copy: 226
  reduplicant: 226 bold
  base: 51 bold
