# FVC2002 DB2 print 7_6, binarised, with the region and the minutiae that the paper's authors marked.
format_version: 1
files:
  image.png:
    sha256: 90de5d9761ae46a5115ca4884185c520280083e33dfe38dea08d0e46c2a16da2
    from:
      - https://raw.githubusercontent.com/jwieditz/MiSeal/acf84ed565d1ea7297d6b2c7eca7324ace048c20/FVC2002_DB2_IM_7_6_BIN.png
  roi.csv:
    sha256: 22c2076bbdc5cc3d0960603e01931c60f2388349d99fac0a610171e235ff4957
    from:
      - https://raw.githubusercontent.com/jwieditz/MiSeal/738670b3042217d3909014dd7b9a4a34c8971281/example/roi/FVC2002_DB2_IM_7_6.csv
  minutiae.txt:
    sha256: dde4c8f08edf04e2a7fb0c392e3d37572a4199dc15d9b2748f6e9a408fd5a55f
    from:
      - https://raw.githubusercontent.com/jwieditz/MiSeal/49c5076cca9dbb899512d7a9a5dc7e0d842d6291/MiSeal/inst/extdata/FVC2002_DB2_IM_7_6_minutiae.txt
sheet:
  - name: "7_6"
    image: image.png
    roi: roi.csv
    minutiae: minutiae.txt
    dpi: 500
    roi_inside: zero
