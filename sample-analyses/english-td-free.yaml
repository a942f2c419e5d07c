# The rates are Bayley's (1995). The analysis follows Kiparsky (1993) and Anttila (1997), with the constraints of
# Coetzee & Pater (2011) and one more, *CTC, without which deletion could never be the more frequent form.
name: English t/d deletion, by free ranking
description: A final t or d leaves a cluster most often before a consonant and least often before a vowel, because five constraints may stand in any order.

segments: p t k b d g f v s z m n l r w j ɪ ɛ æ ʌ ə a i u o

classes:
  T: t d
  Other: p k b g f v s z m n l r w j ɪ ɛ æ ʌ ə a i u o

automata:
  # Counts a deleted t or d that does not follow a surface consonant.
  Max-Alone: |
    other other DEL 1
    other other V
    other consonant C
    consonant consonant C
    consonant other V
    consonant other DEL
    other
    consonant
  # Counts a deleted segment that a vowel follows.
  Max-Pre-V: |
    kept kept seg
    kept lost DEL
    lost lost DEL
    lost kept C
    lost kept V 1
    kept
    lost
  # Counts a deleted segment at the end of the phrase.
  Max-Final: |
    kept kept seg
    kept lost DEL
    lost lost DEL
    lost kept seg
    kept
    lost 1

constraints: |
  # Nothing can happen but the loss of a t or d that ends a word, after a consonant.
  Dep-IO
  Ident-IO
  Max-IO(Other)
  Max-Alone
  Max-Inside: ]DEL -> ]ROOT or ]AFFIX
  # These five are ranked freely, and a form's probability is its share of their 120 orders.
  *CT: *C T
  ~ *CTC: *C T C
  ~ Max-IO
  ~ Max-Pre-V
  ~ Max-Final

inputs:
  - {form: wɛst+əv, expect: {wɛstəv: 75, wɛsəv: 25}, gloss: west of}
  - {form: wɛst, expect: {wɛst: 54, wɛs: 46}, gloss: west}
  - {form: wɛst+baj, expect: {wɛstbaj: 38, wɛsbaj: 62}, gloss: west by}
