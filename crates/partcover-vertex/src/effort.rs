//! The unit in which work is planned, so that runs repeat exactly whatever the clock does.

/// Counted operations, weighted so that one unit takes roughly a nanosecond.
pub(crate) type Effort = u64;
