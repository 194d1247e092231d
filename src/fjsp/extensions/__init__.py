"""Our additions, S8 and S9. Nothing here is in the paper, or in Figures 3 to 11."""
