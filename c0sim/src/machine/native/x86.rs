//! Encodes the few x86-64 instructions that the translator needs.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Reg { Ax, Cx, Dx, Bx, Sp, Bp, Si, Di, R8, R9, R10, R11, R12, R13, R14, R15 }

/// The only vector register that is used. It has the number of `rax`.
pub const XMM0: Reg = Reg::Ax;

/// A register, or memory at `base + (index << scale) + offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Reg(Reg),
    Memory { base: Reg, index: Option<(Reg, u8)>, offset: i32 },
}

impl From<Reg> for Place {
    fn from(register: Reg) -> Self {
        Place::Reg(register)
    }
}

pub fn at(base: Reg, offset: i32) -> Place {
    Place::Memory { base, index: None, offset }
}

pub fn indexed(base: Reg, index: Reg, scale: u8, offset: i32) -> Place {
    Place::Memory { base, index: Some((index, scale)), offset }
}

/// The opcode of an instruction with a register and a place. It works on 32 bits unless `wide`.
#[derive(Clone, Copy)]
pub struct Opcode {
    prefix: Option<u8>,
    wide: bool,
    /// One byte, or `0x0f` and one more.
    code: u16,
}

impl Opcode {
    const fn new(code: u16) -> Self {
        Opcode { prefix: None, wide: false, code }
    }

    pub const fn wide(self) -> Self {
        Opcode { wide: true, ..self }
    }

    const fn prefixed(self, prefix: u8) -> Self {
        Opcode { prefix: Some(prefix), ..self }
    }

    /// The form of a vector instruction that works on one float or one double.
    pub const fn scalar(self, double: bool) -> Self {
        self.prefixed(if double { 0xf2 } else { 0xf3 })
    }
}

pub const LOAD: Opcode = Opcode::new(0x8b);
pub const LOAD_U8: Opcode = Opcode::new(0x0fb6);
pub const LOAD_I8: Opcode = Opcode::new(0x0fbe);
pub const LOAD_U16: Opcode = Opcode::new(0x0fb7);
pub const LOAD_I16: Opcode = Opcode::new(0x0fbf);
pub const LOAD_I32: Opcode = Opcode::new(0x63).wide();
pub const LOAD_ADDRESS: Opcode = Opcode::new(0x8d);
pub const STORE: Opcode = Opcode::new(0x89);
/// Only for `al`, `cl` and `dl`.
pub const STORE_8: Opcode = Opcode::new(0x88);
pub const STORE_16: Opcode = STORE.prefixed(0x66);
pub const MULTIPLY: Opcode = Opcode::new(0x0faf);

pub const LOAD_REAL: Opcode = Opcode::new(0x0f10);
pub const STORE_REAL: Opcode = Opcode::new(0x0f11);
pub const INTEGER_TO_REAL: Opcode = Opcode::new(0x0f2a);
pub const TRUNCATE_REAL: Opcode = Opcode::new(0x0f2c);
pub const SQRT_REAL: Opcode = Opcode::new(0x0f51);
pub const XOR_VECTOR: Opcode = Opcode::new(0x0f57);
pub const ADD_REAL: Opcode = Opcode::new(0x0f58);
pub const MULTIPLY_REAL: Opcode = Opcode::new(0x0f59);
pub const CONVERT_REAL: Opcode = Opcode::new(0x0f5a);
pub const SUBTRACT_REAL: Opcode = Opcode::new(0x0f5c);
pub const DIVIDE_REAL: Opcode = Opcode::new(0x0f5e);

pub fn compare_real(double: bool) -> Opcode {
    Opcode { prefix: double.then_some(0x66), ..Opcode::new(0x0f2e) }
}

#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Arithmetic { Add = 0, Or = 1, And = 4, Sub = 5, Xor = 6, Compare = 7 }

impl Arithmetic {
    /// The form that combines a place into a register.
    pub const fn opcode(self) -> Opcode {
        Opcode::new(self as u16 * 8 + 3)
    }
}

#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Shift { RotateRight = 1, Left = 4, Right = 5, RightSigned = 7 }

#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Unary { Not = 2, DivideUnsigned = 6, Divide = 7 }

#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Condition {
    Overflow = 0, Below = 2, AboveOrEqual = 3, Equal = 4, NotEqual = 5, BelowOrEqual = 6,
    Unordered = 10, Less = 12, GreaterOrEqual = 13, LessOrEqual = 14, Greater = 15,
}

#[derive(Clone, Copy)]
pub struct Label(pub usize);

pub struct Encoder {
    bytes: Vec<u8>,
    /// The offset of each label that has been bound.
    labels: Vec<u32>,
    /// Where a distance to a label is still to be written.
    uses: Vec<(u32, Label)>,
}

impl Encoder {
    /// Starts with a table that will hold the offsets of the first `labels` labels, 4 bytes each.
    pub fn with_table(labels: usize) -> Self {
        Encoder { bytes: vec![0; 4 * labels], labels: vec![0; labels], uses: Vec::new() }
    }

    pub fn finish(mut self, table_length: usize) -> Vec<u8> {
        for (slot, offset) in self.bytes.chunks_exact_mut(4).zip(&self.labels[..table_length]) {
            slot.copy_from_slice(&offset.to_le_bytes());
        }
        for (position, label) in self.uses {
            let distance = self.labels[label.0].wrapping_sub(position + 4);
            self.bytes[position as usize..][..4].copy_from_slice(&distance.to_le_bytes());
        }
        self.bytes
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(0);
        Label(self.labels.len() - 1)
    }

    pub fn bind(&mut self, label: Label) {
        self.labels[label.0] = self.bytes.len() as u32;
    }

    pub fn op(&mut self, opcode: Opcode, register: Reg, place: impl Into<Place>) {
        self.encode(opcode, register as u8, place.into());
    }

    /// `field` is a register, or three more bits of opcode.
    fn encode(&mut self, opcode: Opcode, field: u8, place: Place) {
        let (base, index) = match place {
            Place::Reg(register) => (register as u8, 0),
            Place::Memory { base, index, .. } => (base as u8, index.map_or(0, |pair| pair.0 as u8)),
        };
        self.bytes.extend(opcode.prefix);
        let rex = u8::from(opcode.wide) << 3 | field >> 3 << 2 | index >> 3 << 1 | base >> 3;
        self.bytes.extend((rex != 0).then_some(0x40 | rex));
        self.bytes.extend((opcode.code > 0xff).then_some(0x0f));
        self.bytes.push(opcode.code as u8);

        let pack = |high: u8, middle: u8, low: u8| high << 6 | (middle & 7) << 3 | low & 7;
        let Place::Memory { index, offset, .. } = place else {
            return self.bytes.push(pack(3, field, base));
        };
        // `rsp` in the first byte says that a second follows, and in the second that it has no index.
        let (index, scale) = index.unwrap_or((Reg::Sp, 0));
        let mode = if i8::try_from(offset).is_ok() { 1 } else { 2 };
        if index == Reg::Sp && base & 7 != Reg::Sp as u8 {
            self.bytes.push(pack(mode, field, base));
        } else {
            self.bytes.extend([pack(mode, field, Reg::Sp as u8), pack(scale, index as u8, base)]);
        }
        self.number(offset);
    }

    /// One byte if it fits, and otherwise four.
    fn number(&mut self, number: i32) {
        match i8::try_from(number) {
            Ok(small) => self.bytes.push(small.cast_unsigned()),
            Err(_) => self.bytes.extend(number.to_le_bytes()),
        }
    }

    pub fn constant(&mut self, place: impl Into<Place>, value: u32) {
        self.encode(Opcode::new(0xc7), 0, place.into());
        self.bytes.extend(value.to_le_bytes());
    }

    pub fn immediate(&mut self, op: Arithmetic, place: impl Into<Place>, value: i32) {
        self.sized_immediate(false, op, place.into(), value);
    }

    pub fn wide_immediate(&mut self, op: Arithmetic, place: impl Into<Place>, value: i32) {
        self.sized_immediate(true, op, place.into(), value);
    }

    fn sized_immediate(&mut self, wide: bool, op: Arithmetic, place: Place, value: i32) {
        let code = if i8::try_from(value).is_ok() { 0x83 } else { 0x81 };
        self.encode(Opcode { prefix: None, wide, code }, op as u8, place);
        self.number(value);
    }

    /// Shifts by `amount`, or by `cl` if there is none.
    pub fn shift(&mut self, shift: Shift, register: Reg, amount: Option<u8>) {
        let code = if amount.is_some() { 0xc1 } else { 0xd3 };
        self.encode(Opcode::new(code), shift as u8, register.into());
        self.bytes.extend(amount);
    }

    pub fn unary(&mut self, op: Unary, register: Reg) {
        self.encode(Opcode::new(0xf7), op as u8, register.into());
    }

    /// Sets `register`, which must be `rax`, `rcx` or `rdx`, to 1 or 0.
    pub fn set_if(&mut self, condition: Condition, register: Reg) {
        self.encode(Opcode::new(0x0f90 + condition as u16), 0, register.into());
        self.op(LOAD_U8, register, register);
    }

    pub fn load_if(&mut self, condition: Condition, register: Reg, place: Place) {
        self.op(Opcode::new(0x0f40 + condition as u16), register, place);
    }

    pub fn jump(&mut self, label: Label) {
        self.bytes.push(0xe9);
        self.distance_to(label);
    }

    pub fn jump_if(&mut self, condition: Condition, label: Label) {
        self.bytes.extend([0x0f, 0x80 + condition as u8]);
        self.distance_to(label);
    }

    fn distance_to(&mut self, label: Label) {
        self.uses.push((self.bytes.len() as u32, label));
        self.bytes.extend([0; 4]);
    }

    /// Jumps to the label whose number is in `rax`, which must lie in the table. Destroys `rcx`.
    pub fn jump_through_table(&mut self) {
        // lea rcx, [rip - the offset of the next instruction]
        self.bytes.extend([0x48, 0x8d, 0x0d]);
        let back = -(self.bytes.len() as i32 + 4);
        self.bytes.extend(back.to_le_bytes());
        self.op(LOAD, Reg::Ax, indexed(Reg::Cx, Reg::Ax, 2, 0));
        self.op(Arithmetic::Add.opcode().wide(), Reg::Ax, Reg::Cx);
        self.encode(Opcode::new(0xff), 4, Reg::Ax.into());
    }

    pub fn push(&mut self, register: Reg) {
        self.encode(Opcode::new(0xff), 6, register.into());
    }

    pub fn pop(&mut self, register: Reg) {
        self.encode(Opcode::new(0x8f), 0, register.into());
    }

    pub fn ret(&mut self) {
        self.bytes.push(0xc3);
    }
}
