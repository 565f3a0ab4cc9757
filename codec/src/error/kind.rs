/// The class of an [`Error`](crate::Error), for code that reacts to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ends inside a value. More input may complete it.
    UnexpectedEnd,
    /// Input is left over after the value.
    TrailingBytes,
    /// The output buffer cannot hold the value.
    BufferTooSmall,
    /// An encoding is larger than `max_bytes`, the setting or the attribute.
    MaxBytes,
    /// A value nests deeper than `max_depth`.
    MaxDepth,
    /// A value needs more memory than `max_alloc`.
    MaxAlloc,
    /// A length breaks `min_len` or `max_len`, or does not fit what it describes.
    InvalidLength,
    /// A tag names no variant, or the flag of an `Option` is neither 0 nor 1.
    InvalidTag,
    /// Text is not UTF-8.
    InvalidUtf8,
    /// Padding is not zero.
    InvalidPadding,
    /// The bytes stand for no value of the type, or the format cannot hold the value.
    InvalidValue,
    /// The value has another encoding, which is the only one that the format accepts.
    NonCanonical,
    /// A `validate` function refused the value.
    Validation,
    /// The type needs a context that the caller did not supply.
    MissingContext,
    /// The operation is impossible with this type, format or input.
    Unsupported,
    /// A checksum does not match, or damage is beyond repair.
    Damaged,
    /// A `std::io` reader or writer failed.
    Io,
    /// A hand-written impl gave its own reason.
    Custom,
}
