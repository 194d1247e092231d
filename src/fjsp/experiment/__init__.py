"""Studies: their settings, their runs and the records that these leave."""
