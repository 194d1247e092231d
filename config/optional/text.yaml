# Target `text`: the paper's experiment with the GA's steps as they are written.
# Its runs become data/reference/text.csv, which `open_stored("text")` opens.
reading: text
algorithms: [S1, S2, S3, S4, S5, S6, S7]
