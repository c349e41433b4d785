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

    #[inline(always)]
    pub(crate) fn has_avx2(self) -> bool {
        cfg!(target_arch = "x86_64") && !matches!(self.0, pulp::Arch::Scalar)
    }

    /// AVX2, if that is part of it.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub(crate) fn avx2(self) -> Option<pulp::x86::V3> {
        match self.0 {
            pulp::Arch::V3(simd) => Some(simd),
            pulp::Arch::V4(simd) => Some(*simd),
            _ => None,
        }
    }

    /// Runs a closure as a kernel. It has to be `#[inline(always)]` too.
    pub fn vectorise<T>(self, work: impl FnOnce() -> T) -> T {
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

/// An order of eight words for each set of eight bits.
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
#[repr(C, align(64))]
pub(crate) struct Orders {
    words: [[u8; 8]; 256],
    /// The same for four bits and four words, as AVX2 moves them: word `n` is halves `2n` and `2n + 1`.
    #[cfg(target_arch = "x86_64")]
    halves: [[u32; 8]; 16],
}

impl Orders {
    pub(crate) const fn new(words: [[u8; 8]; 256]) -> Self {
        Self {
            words,
            #[cfg(target_arch = "x86_64")]
            halves: {
                let (mut halves, mut index) = ([[0; 8]; 16], 0);
                while index < 16 * 8 {
                    let (bits, half) = (index / 8, index % 8);
                    halves[bits][half] = 2 * words[bits][half / 2] as u32 + half as u32 % 2;
                    index += 1;
                }
                halves
            },
        }
    }
}

/// The two operations on `N` words that compilers do not find by themselves.
pub(crate) trait Shuffler<const N: usize>: pulp::Simd {
    /// Bit `lsb` of each word, with the first word's lowest.
    fn bits(self, words: [u64; N], lsb: u8) -> usize;

    /// The words that the first `N` of the order for `bits` name.
    fn shuffle(self, words: [u64; N], orders: &Orders, bits: usize) -> [u64; N];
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
    fn shuffle(self, words: [u64; 1], _: &Orders, _: usize) -> [u64; 1] {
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
    fn shuffle(self, words: [u64; 4], orders: &Orders, bits: usize) -> [u64; 4] {
        pulp::cast(self.avx2._mm256_permutevar8x32_epi32(pulp::cast(words), pulp::cast(orders.halves[bits])))
    }
}

#[cfg(target_arch = "x86_64")]
impl Shuffler<8> for pulp::x86::V4 {
    #[inline(always)]
    fn bits(self, words: [u64; 8], lsb: u8) -> usize {
        self.avx512f._mm512_test_epi64_mask(pulp::cast(words), pulp::cast([1_u64 << lsb; 8])).into()
    }

    #[inline(always)]
    fn shuffle(self, words: [u64; 8], orders: &Orders, bits: usize) -> [u64; 8] {
        let order = self.avx512f._mm512_cvtepu8_epi64(pulp::cast([orders.words[bits], [0; 8]]));
        pulp::cast(self.avx512f._mm512_permutexvar_epi64(order, pulp::cast(words)))
    }
}
