"""Where a listing's rows lie: which columns say so, in which system, and whether that is believable."""
