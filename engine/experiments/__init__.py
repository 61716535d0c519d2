"""What-if: variants, sweeps and other sets of many searches."""
