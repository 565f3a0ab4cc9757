//! Calls on a connection: frames of [`Framing::U32Be`], each a call's number and a message.
//!
//! They are not read with `FrameCodec`, for which a frame over the limit ends the stream. Here it is
//! passed over, and costs only its own call.

use alloc::vec::Vec;
use core::future::poll_fn;
use core::pin::pin;

use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, BufReader, BufWriter};
use tokio::sync::mpsc::Receiver;

use crate::stream::Framing;
use crate::{Error, ErrorKind, Result};

/// A call's number and its message.
pub(super) type Frame = (u64, Vec<u8>);

/// The next call's number, and its message or the length of one that was over `max_bytes`.
pub(super) async fn read_frame(
    input: &mut BufReader<impl AsyncRead + Unpin>,
    max_bytes: usize,
) -> Result<Option<(u64, Result<Vec<u8>, u64>)>> {
    let mut head = [0; 4];
    if input.read(&mut head[..1]).await? == 0 {
        return Ok(None);
    }
    input.read_exact(&mut head[1..]).await?;
    let Some(len) = u64::from(u32::from_be_bytes(head)).checked_sub(8) else {
        return Err(Error::new(
            ErrorKind::InvalidLength,
            "a frame is too short for a call's number",
        ));
    };
    let (number, mut body, mut message) = (input.read_u64_le().await?, input.take(len), Vec::new());
    // Either way, memory grows only as bytes arrive.
    let is_allowed = len <= max_bytes as u64;
    match is_allowed {
        true => body.read_to_end(&mut message).await.map(drop)?,
        false => tokio::io::copy_buf(&mut body, &mut tokio::io::sink()).await.map(drop)?,
    }
    if body.limit() > 0 {
        return Err(Error::new(ErrorKind::UnexpectedEnd, "the connection ended inside a frame"));
    }
    Ok(Some((number, if is_allowed { Ok(message) } else { Err(len) })))
}

/// Writes frames until no more can come, and flushes whenever none is waiting.
pub(super) async fn write_frames(
    mut frames: Receiver<Frame>,
    output: impl AsyncWrite + Unpin,
) -> Result<()> {
    let mut output = BufWriter::new(output);
    while let Some((number, message)) = frames.recv().await {
        let mut frame = Vec::with_capacity(12 + message.len());
        Framing::U32Be.append(&mut frame, |body| {
            body.extend_from_slice(&number.to_le_bytes());
            body.extend_from_slice(&message);
            Ok(())
        })?;
        output.write_all(&frame).await?;
        if frames.is_empty() {
            output.flush().await?;
        }
    }
    Ok(output.shutdown().await?)
}

/// Runs both, until `main` ends or `other` fails.
pub(super) async fn beside(
    main: impl Future<Output = Result<()>>,
    other: impl Future<Output = Result<()>>,
) -> Result<()> {
    let (mut main, mut other, mut is_other_done) = (pin!(main), pin!(other), false);
    poll_fn(|context| {
        is_other_done = is_other_done || other.as_mut().poll(context)?.is_ready();
        main.as_mut().poll(context)
    })
    .await
}
