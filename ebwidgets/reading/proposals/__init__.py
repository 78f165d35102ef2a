"""Whole readings to offer, for a table whose headers fit no layout. None is ever taken unasked."""
