"""Why an order fared as it did, and how it would have fared otherwise."""
