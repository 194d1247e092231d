# Target `open_settings`: how far does the ranking depend on the settings that the text leaves open?
# Sets of settings are drawn evenly from the `space` of inference.yaml, among those that obey the
# text, and all have the elite crossed. Under each, S1 to S7 make the paper's 20 runs on each of K2
# to K5, at one TIN that is drawn from those on which the paper's ranking is judged.
seed: 4100
sets: 24  # about an hour of processor time
