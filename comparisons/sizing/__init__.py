"""Design: size with a cheap model, and confirm with a detailed one."""
