name: mine
extends: light
styles:
  text: plain
  heading: blue bold dim italic underlined reversed
  selected: "on #ffeeaa"
  bar: 255 on lightred
