"""Scripts that maintain the course."""
