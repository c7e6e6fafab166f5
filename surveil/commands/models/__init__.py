"""The models' inputs: loan files, series, fits and back-tests."""
