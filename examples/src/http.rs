//! An HTTP client with one connection per request, so that a test decides when to hang up.

use std::io;
use std::net::SocketAddr;

use serde_json::Value;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;

/// A request that was sent and not yet answered. Dropping it hangs up.
#[derive(Debug)]
pub struct Pending(TcpStream);

/// What the server answered.
#[derive(Debug)]
pub struct Response {
    /// The status code.
    pub status: u16,
    /// The whole body.
    pub body: String,
}

/// Sends a request whose body claims to be JSON, without waiting for the answer.
pub async fn send(server: SocketAddr, method: &str, path: &str, body: &str) -> io::Result<Pending> {
    let request = format!(
        "{method} {path} HTTP/1.1\r\nhost: {server}\r\nconnection: close\r\n\
         content-type: application/json\r\ncontent-length: {}\r\n\r\n{body}",
        body.len()
    );
    send_text(server, &request).await
}

/// Sends the text as it is, which need not be a whole request.
pub async fn send_text(server: SocketAddr, text: &str) -> io::Result<Pending> {
    let mut pending = Pending(TcpStream::connect(server).await?);
    pending.send_more(text).await?;
    Ok(pending)
}

/// Sends a `GET` and waits for the answer.
pub async fn get(server: SocketAddr, path: &str) -> io::Result<Response> {
    send(server, "GET", path, "").await?.response().await
}

/// Sends a `POST` and waits for the answer.
pub async fn post(server: SocketAddr, path: &str, body: impl ToString) -> io::Result<Response> {
    let pending = send(server, "POST", path, &body.to_string()).await?;
    pending.response().await
}

impl Pending {
    /// Sends more of the request.
    pub async fn send_more(&mut self, text: &str) -> io::Result<()> {
        self.0.write_all(text.as_bytes()).await
    }

    /// Waits for the answer. A connection that closes without one is an error.
    pub async fn response(mut self) -> io::Result<Response> {
        let mut text = String::new();
        self.0.read_to_string(&mut text).await?;
        Response::parse(&text).ok_or_else(|| io::Error::other(format!("not a response: {text:?}")))
    }
}

impl Response {
    fn parse(text: &str) -> Option<Self> {
        let (head, body) = text.split_once("\r\n\r\n")?;
        Some(Self {
            status: head.split(' ').nth(1)?.parse().ok()?,
            body: body.to_owned(),
        })
    }

    /// The body as JSON.
    ///
    /// # Panics
    ///
    /// If it is anything else.
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_else(|error| panic!("{error} in {self:?}"))
    }
}
