"""Tables that are painted, such as the harmony memory."""
