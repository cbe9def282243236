format: jb-book
root: book/welcome
parts:
  - caption: Start
    chapters:
      - file: book/bonds-rates-curves
  - caption: I. Closed forms
    chapters:
      - file: book/macaulay-duration
      - file: book/higher-order-durations
      - file: book/convexity
      - file: book/duration-vector
  - caption: II. Additive shocks
    chapters:
      - file: book/shocks
      - file: book/free-lunch
  - caption: III. Nonparallel shifts
    chapters:
      - file: book/equivalent-zero
      - file: book/downside-risk
  - caption: IV. Dedicated duration
    chapters:
      - file: book/classes-of-shifts
      - file: book/barbell
  - caption: V. Evidence and practice
    chapters:
      - file: book/real-bonds
      - file: book/derby
      - file: book/is-macaulay-best
      - file: book/your-portfolio
      - file: book/advice
  - caption: Reference
    chapters:
      - file: book/notation
      - file: book/source-map
      - file: book/errata
      - file: book/library
      - file: book/bibliography
