//! The choice of an instruction set at run time.

/// Runs `passes` with the processor's widest vector instructions.
///
/// Only code that is inlined into it gains, so mark the closure `#[inline(always)]`. No result depends on the choice.
#[inline(always)]
pub fn vectorized<T>(passes: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(passes)
}
