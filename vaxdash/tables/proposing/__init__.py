"""What a sheet vouches for is filled into the reading. The rest is asked."""
