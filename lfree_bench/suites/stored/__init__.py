"""A suite on disk: its folder, manifest, witnesses and blind copy."""
