//! What every stage shares: source text, diagnostics, dialects, artifacts and the command line.
