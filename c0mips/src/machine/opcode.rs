//! The instructions that the back end uses, and how each is written.

use c0artifacts::quads::{Element, Type};

/// Which operands an instruction has, in the order in which they are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// `dst, a, b`
    Registers,
    /// `dst, a, imm`
    Immediate,
    /// `dst, a`
    Unary,
    /// `a, dst`
    ToFloating,
    /// `dst, imm`
    Constant,
    /// `dst, imm(a)`
    Load,
    /// `b, imm(a)`
    Store,
    /// `a, b`
    Pair,
    /// `dst`
    Destination,
    /// `a`
    Source,
    /// `a, b, label`
    BranchPair,
    /// `a, label`
    BranchSign,
    /// `label`
    Target,
    /// Described at the opcode.
    Special,
}

macro_rules! opcodes {
    ($($format:ident { $($(#[$doc:meta])* $variant:ident = $mnemonic:literal,)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Opcode {
            $($($(#[$doc])* $variant,)*)*
        }

        pub const MNEMONICS: &[&str] = &[$($($mnemonic,)*)*];
        const FORMATS: &[Format] = &[$($({ let _ = $mnemonic; Format::$format },)*)*];
    };
}

opcodes! {
    Registers {
        Addu = "addu", Subu = "subu", Mul = "mul", And = "and", Or = "or", Xor = "xor",
        Slt = "slt", Sltu = "sltu", Sllv = "sllv", Srlv = "srlv", Srav = "srav",
        Movn = "movn", Movz = "movz",
        AddS = "add.s", SubS = "sub.s", MulS = "mul.s", DivS = "div.s",
        AddD = "add.d", SubD = "sub.d", MulD = "mul.d", DivD = "div.d",
    }
    Immediate {
        Addiu = "addiu", Andi = "andi", Ori = "ori", Xori = "xori", Slti = "slti", Sltiu = "sltiu",
        Sll = "sll", Srl = "srl", Sra = "sra",
        /// `imm` is the number of the floating condition flag.
        Movf = "movf", Movt = "movt",
    }
    Unary {
        Move = "move", MovS = "mov.s", MovD = "mov.d", NegS = "neg.s", NegD = "neg.d",
        CvtSW = "cvt.s.w", CvtDW = "cvt.d.w", CvtSD = "cvt.s.d", CvtDS = "cvt.d.s",
        TruncS = "trunc.w.s", TruncD = "trunc.w.d", Mfc1 = "mfc1",
    }
    ToFloating { Mtc1 = "mtc1", }
    Constant { Li = "li", }
    Load {
        Lw = "lw", Lbu = "lbu", Lwc1 = "lwc1", Ldc1 = "ldc1",
        /// Loads of a literal, which never changes.
        LoadFloat = "lwc1", LoadDouble = "ldc1",
    }
    Store { Sw = "sw", Sb = "sb", Swc1 = "swc1", Sdc1 = "sdc1", }
    Pair {
        Mult = "mult", Multu = "multu", Madd = "madd", Msub = "msub", Div = "div",
        CeqS = "c.eq.s", CltS = "c.lt.s", CleS = "c.le.s",
        CeqD = "c.eq.d", CltD = "c.lt.d", CleD = "c.le.d",
    }
    Destination { Mflo = "mflo", Mfhi = "mfhi", }
    Source {
        Mtlo = "mtlo", Mthi = "mthi",
        /// Returns to the address in `a`; has a transfer.
        Return = "jr",
        /// Calls the address in `a`; has a transfer.
        CallIndirect = "jalr",
        /// Jumps to the address in `a`, which is a slot of table `imm`.
        JumpTable = "jr",
    }
    BranchPair { Beq = "beq", Bne = "bne", }
    BranchSign { Bltz = "bltz", Bgez = "bgez", Blez = "blez", Bgtz = "bgtz", }
    Target { Jump = "j", Bc1t = "bc1t", Bc1f = "bc1f", }
    Special {
        /// The place of label `imm`.
        Label = "",
        Nop = "nop",
        /// The start of a function, whose transfer delivers the parameters.
        Enter = "",
        /// Calls its transfer's target.
        Call = "jal",
        /// Jumps to its transfer's target, which returns in this function's stead.
        TailCall = "j",
        /// A system call; has a transfer.
        Syscall = "syscall",
        /// A system call that stops the program; has a transfer.
        Halt = "syscall",
        /// `dst` = the address of function `imm`.
        FunctionAddress = "la",
        /// `dst` = the address of table `imm`; once the tables are placed, of label `imm`.
        TableAddress = "la",
        /// `dst` = `a` times the size of a slot of table `imm`.
        TableOffset = "sll",
        /// `dst` = the stack slot `imm` bytes below the caller's `$sp`.
        Reload = "",
        /// The stack slot `imm` bytes below the caller's `$sp` = `b`.
        Spill = "",
    }
}

impl Opcode {
    pub fn format(self) -> Format {
        FORMATS[self as usize]
    }

    /// Whether `imm` is the index of a [`Transfer`](super::Transfer).
    pub fn has_transfer(self) -> bool {
        use Opcode::*;
        matches!(self, Enter | Call | CallIndirect | TailCall | Syscall | Halt | Return)
    }

    /// Whether it may leave `dst` as it was, and so reads it too.
    pub fn reads_destination(self) -> bool {
        matches!(self, Opcode::Movn | Opcode::Movz | Opcode::Movf | Opcode::Movt)
    }

    pub fn is_copy(self) -> bool {
        matches!(self, Opcode::Move | Opcode::MovS | Opcode::MovD)
    }

    /// Whether `imm` is a label to which it may jump.
    pub fn has_target(self) -> bool {
        matches!(self.format(), Format::BranchPair | Format::BranchSign | Format::Target)
    }

    /// Whether control never passes to the next instruction.
    pub fn ends_flow(self) -> bool {
        use Opcode::*;
        matches!(self, Jump | JumpTable | Return | TailCall | Halt)
    }

    /// The branch that is taken exactly when this one is not.
    pub fn inverted(self) -> Option<Opcode> {
        use Opcode::*;
        [(Beq, Bne), (Bltz, Bgez), (Blez, Bgtz), (Bc1t, Bc1f)].into_iter().find_map(
            |(one, other)| (self == one).then_some(other).or((self == other).then_some(one)),
        )
    }

    pub fn copy(ty: Type) -> Opcode {
        [Opcode::Move, Opcode::MovS, Opcode::MovD][ty as usize]
    }

    pub fn load(element: Element) -> Opcode {
        [Opcode::Lbu, Opcode::Lw, Opcode::Lwc1, Opcode::Ldc1][element as usize]
    }

    pub fn store(element: Element) -> Opcode {
        [Opcode::Sb, Opcode::Sw, Opcode::Swc1, Opcode::Sdc1][element as usize]
    }
}
