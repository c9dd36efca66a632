"""How the population variance evolves (Das et al., section IV)."""
