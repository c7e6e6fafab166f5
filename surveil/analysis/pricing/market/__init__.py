"""Calibration of prices to the margins at which earlier deals were sold."""
