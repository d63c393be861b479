//! Maximum flow, maximum closure and parametric closure in exact integers.
