"""What every other folder uses: errors, notes, checks, frozen values and number formats."""
