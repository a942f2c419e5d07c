segments: t a
constraints: [Max, Dep, Ident]
inputs:
  - ta -> tat
  - ta+a -> taa
