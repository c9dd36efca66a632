"""The public functions, which `hsgui` exports, and their result types."""
