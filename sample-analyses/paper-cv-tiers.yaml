# The score is from Albro (2000). The constraints are the optier project's own.
name: The paper's CV prefix, on tiers
description: The CV prefix on /VC/ with no segments, only the tiers C and V. Gen may draw anything on them, so constraints must settle every edge.

tiers: [C, V]

abbreviations: |
  Coincide(X): X[ ⊥ _X; ]X ⊥ _X; _X[ ⊥ X; ]_X ⊥ X
  Copy(X): __X[ -> X[; ]__X -> ]X
  Within(X): X ⊥ RED[; X ⊥ BASE[; X ⊥ ]BASE
  Followed(X): ]X -> C[ or V[ or DEL[ or ]BASE

constraints: |
  # First, what a segment analysis takes for granted. No time lies outside the reduplicant and the base.
  No-Margins: INS[ -> RED[ or RED or BASE[ or BASE; ]INS -> ]RED or RED or ]BASE or BASE
  # Each moment is one consonant, one vowel or a deletion, with no gaps between them.
  One-at-a-Time: C ⊥ V; C ⊥ DEL; V ⊥ DEL
  No-Gaps: RED[ -> C[ or V[ or DEL[; Followed(C); Followed(V); Followed(DEL)
  # Inserted time is never deleted, and never splits an underlying constituent.
  Plain-Insertion: INS ⊥ DEL; INS ⊥ _C; INS ⊥ _V
  # A surface constituent shares both edges with its underlying one, and stays inside its morpheme.
  Ident-IO: _V ⊥ C; _C ⊥ V
  Same-Edges: Coincide(C); Coincide(V)
  Crisp-Edges: Within(C); Within(V)
  # The base loses nothing, and each copied constituent lies exactly over its like in the base.
  Max-IO: DEL ⊥ BASE
  Ident-BR: Copy(C); Copy(V)
  # Every vowel follows a consonant.
  Onset: V[ -> ]C
  # The copy starts where the base does and skips nothing.
  Anchor-L: BASE[ ⊥ RDEL[
  Contiguity: ]RDEL ⊥ BASE
  # It is one consonant and one vowel.
  RED=CV: RED[ -> C[; ]RED -> ]V; ]C ⊥ C[ ⊥ RED; ]V ⊥ C[ ⊥ RED
  # As little as possible is inserted, even in the reduplicant, which therefore uses its own underlying vowel.
  Dep: C -> _C; V -> _V
  Max-BR: C and BASE -> __C; V and BASE -> __V

inputs:
  - name: VC
    reduplicant: prefix
    score: |
      _V: [ + ] - -
      _C: - - [ + ]
    expect: |
      C:    [ + ] - - - [ + ] - [ + ]
      V:    - - [ + ] - - - [ + ] - -
      _C:   - - - - [ + ] - - - [ + ]
      _V:   - - [ + ] - - - [ + ] - -
      __C:  - - - - - - [ + ] - - - -
      __V:  - - - - - - - - [ + ] - -
      INS:  [ + ] - - - [ + ] - - - -
      DEL:  - - - - [ + ] - - - - - -
      RDEL: - - - - - - - - - - [ + ]
      RED:  [ + + + + + ] - - - - - -
      BASE: - - - - - - [ + + + + + ]
