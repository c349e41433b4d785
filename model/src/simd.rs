//! Picks the vector instructions at run time. Stages are plain loops, compiled once for each instruction set.

/// An instruction set that this processor has. All of them give the same bits.
#[derive(Clone, Copy, Debug)]
pub struct Isa(pulp::Arch);

/// Work to compile for each instruction set. Only inlined code is compiled that way, so `run` and the stages that it
/// calls are `#[inline(always)]`.
pub(crate) trait Kernel {
    type Output;
    fn run(self) -> Self::Output;
}

impl Isa {
    /// The fastest one.
    pub fn best() -> Self {
        Self(pulp::Arch::new())
    }

    /// The target's baseline, which every processor has.
    pub fn portable() -> Self {
        Self(pulp::Arch::Scalar)
    }

    /// Every one that can run here, slowest first.
    pub fn available() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        let wider = [pulp::x86::V3::try_new().map(pulp::Arch::V3), pulp::x86::V4::try_new().map(pulp::Arch::V4)];
        #[cfg(not(target_arch = "x86_64"))]
        let wider = [Some(pulp::Arch::new()).filter(|arch| !matches!(arch, pulp::Arch::Scalar))];
        std::iter::once(Self::portable()).chain(wider.into_iter().flatten().map(Self)).collect()
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            pulp::Arch::Scalar => "portable",
            #[cfg(target_arch = "x86_64")]
            pulp::Arch::V3(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            pulp::Arch::V4(_) => "avx512",
            _ => "simd",
        }
    }

    /// Runs a closure as a kernel. It has to be `#[inline(always)]` too.
    pub(crate) fn vectorise<T>(self, work: impl FnOnce() -> T) -> T {
        self.0.dispatch(work)
    }

    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        struct Dispatch<K>(K);
        impl<K: Kernel> pulp::WithSimd for Dispatch<K> {
            type Output = K::Output;
            #[inline(always)]
            fn with_simd<S: pulp::Simd>(self, _: S) -> K::Output {
                self.0.run()
            }
        }
        self.0.dispatch(Dispatch(kernel))
    }
}
