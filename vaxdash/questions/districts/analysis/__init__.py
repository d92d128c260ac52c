"""The districts' counts become outlooks, gains, a plan and its result. Nothing here is worded."""
