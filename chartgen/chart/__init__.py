"""From a template to a scene and its files."""
