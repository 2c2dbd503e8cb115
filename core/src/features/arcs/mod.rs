//! Attributes of the arcs of a dependency tree.
