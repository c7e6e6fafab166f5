"""What it costs an agency to transfer credit risk, as Golding and Lucas (2020) measure it."""
