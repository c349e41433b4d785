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

/// For each of four words, which of four to take: kept as the places of its two halves, which is how AVX2 wants it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shuffle([u32; 8]);

impl Shuffle {
    pub(crate) const fn new([a, b, c, d]: [u32; 4]) -> Self {
        Self([2 * a, 2 * a + 1, 2 * b, 2 * b + 1, 2 * c, 2 * c + 1, 2 * d, 2 * d + 1])
    }
}

/// The two operations that compilers do not find by themselves.
#[derive(Clone, Copy)]
pub(crate) enum Shuffler {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
}

impl Isa {
    /// Inlines `work` once for each kind of shuffler, so that its loops do not branch on that. Call it inside a kernel.
    #[inline(always)]
    pub(crate) fn shuffling<T>(self, work: impl FnOnce(Shuffler) -> T) -> T {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            pulp::Arch::V3(simd) => work(Shuffler::Avx2(simd)),
            #[cfg(target_arch = "x86_64")]
            pulp::Arch::V4(simd) => work(Shuffler::Avx2(*simd)),
            _ => work(Shuffler::Portable),
        }
    }
}

impl Shuffler {
    /// Bit `lsb` of each word, with the first word's lowest.
    #[inline(always)]
    pub(crate) fn bits(self, words: [u64; 4], lsb: u8) -> usize {
        #[cfg(target_arch = "x86_64")]
        if let Self::Avx2(simd) = self {
            let tops = simd.avx2._mm256_sllv_epi64(pulp::cast(words), pulp::cast([63 - u64::from(lsb); 4]));
            return simd.avx._mm256_movemask_pd(pulp::cast(tops)) as usize & 15;
        }
        (0..4).map(|index| (words[index] >> lsb & 1) << index).sum::<u64>() as usize
    }

    #[inline(always)]
    pub(crate) fn shuffle(self, words: [u64; 4], shuffle: &Shuffle) -> [u64; 4] {
        #[cfg(target_arch = "x86_64")]
        if let Self::Avx2(simd) = self {
            return pulp::cast(simd.avx2._mm256_permutevar8x32_epi32(pulp::cast(words), pulp::cast(shuffle.0)));
        }
        std::array::from_fn(|index| words[shuffle.0[2 * index] as usize / 2 % 4])
    }
}
