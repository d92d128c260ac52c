"""The Python interface, which `vaxdash` itself exports."""
