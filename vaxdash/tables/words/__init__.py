"""What the words of headers and labels mean, in the languages that officials write."""
