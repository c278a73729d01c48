"""What porting an old macro needs to know: retired names and corrected results."""
