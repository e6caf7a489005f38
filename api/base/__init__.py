"""What all routes share: access, units, strict input, errors, paging and downloads."""
