//! Blocking calls from async code.

/// Runs `work` on another thread, so that async code can make any call without blocking its runtime.
///
/// It works with any runtime. Once `work` has started, dropping the future does not stop it.
///
/// ```
/// # async fn visit(hits: codec_store::Table<String, u64>) -> codec_store::Result<()> {
/// let count = codec_store::unblock(move || hits.increment("/home", 1)).await?;
/// # Ok(())
/// # }
/// ```
pub async fn unblock<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    blocking::unblock(work).await
}
