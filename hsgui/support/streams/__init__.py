"""The random streams of users’ code: finding them, seeding them and keeping them apart."""
