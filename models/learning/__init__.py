"""What the learned analyses share: windows, forests, model files and training."""
