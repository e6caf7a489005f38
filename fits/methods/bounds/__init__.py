"""Lower tolerance bounds of samples and of curves, and the design curve drawn under one."""
