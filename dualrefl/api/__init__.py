"""The released functions: thin wrappers that turn a design into a `System`, and pass it on."""
