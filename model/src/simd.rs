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

    #[inline(always)]
    pub(crate) fn arch(self) -> pulp::Arch {
        self.0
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

/// The two operations on `N` words that compilers do not find by themselves.
pub(crate) trait Shuffler<const N: usize>: Copy {
    /// Bit `lsb` of each word, with the first word's lowest.
    fn bits(self, words: [u64; N], lsb: u8) -> usize;

    /// The words that the first `N` of `order` name.
    fn shuffle(self, words: [u64; N], order: [u8; 8]) -> [u64; N];
}

/// Calls a function with the instruction set's `Shuffler` before its other arguments. Use it inside a kernel.
macro_rules! shuffling {
    ($isa:expr, $function:ident($($argument:expr),*)) => {
        match $isa.arch() {
            #[cfg(target_arch = "x86_64")]
            pulp::Arch::V3(simd) => $function(simd, $($argument),*),
            #[cfg(target_arch = "x86_64")]
            pulp::Arch::V4(simd) => $function(simd, $($argument),*),
            _ => $function(pulp::Scalar, $($argument),*),
        }
    };
}
pub(crate) use shuffling;

/// Without vectors, a word at a time is the fastest.
impl Shuffler<1> for pulp::Scalar {
    #[inline(always)]
    fn bits(self, [word]: [u64; 1], lsb: u8) -> usize {
        (word >> lsb & 1) as usize
    }

    #[inline(always)]
    fn shuffle(self, words: [u64; 1], _: [u8; 8]) -> [u64; 1] {
        words
    }
}

#[cfg(target_arch = "x86_64")]
impl Shuffler<4> for pulp::x86::V3 {
    #[inline(always)]
    fn bits(self, words: [u64; 4], lsb: u8) -> usize {
        let tops = self.avx2._mm256_sllv_epi64(pulp::cast(words), pulp::cast([63 - u64::from(lsb); 4]));
        self.avx._mm256_movemask_pd(pulp::cast(tops)) as usize & 15
    }

    #[inline(always)]
    fn shuffle(self, words: [u64; 4], order: [u8; 8]) -> [u64; 4] {
        // AVX2 moves half words, so word `n` becomes `2n` and `2n + 1`.
        let order = pulp::cast([order, order]);
        let twice = self.avx2._mm256_cvtepu8_epi32(self.sse2._mm_unpacklo_epi8(order, order));
        let halves = self.avx2._mm256_add_epi32(self.avx2._mm256_add_epi32(twice, twice), pulp::cast([[0, 1]; 4]));
        pulp::cast(self.avx2._mm256_permutevar8x32_epi32(pulp::cast(words), halves))
    }
}

#[cfg(target_arch = "x86_64")]
impl Shuffler<8> for pulp::x86::V4 {
    #[inline(always)]
    fn bits(self, words: [u64; 8], lsb: u8) -> usize {
        self.avx512f._mm512_test_epi64_mask(pulp::cast(words), pulp::cast([1_u64 << lsb; 8])).into()
    }

    #[inline(always)]
    fn shuffle(self, words: [u64; 8], order: [u8; 8]) -> [u64; 8] {
        let order = self.avx512f._mm512_cvtepu8_epi64(pulp::cast([order, [0; 8]]));
        pulp::cast(self.avx512f._mm512_permutexvar_epi64(order, pulp::cast(words)))
    }
}
