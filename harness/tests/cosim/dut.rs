//! Users' own designs.
