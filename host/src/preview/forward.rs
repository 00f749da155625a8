//! Passes a visitor's request through the proxy, as a stream or a WebSocket if it is one.

use axum::body::Body;
use axum::extract::Request;
use axum::http::{StatusCode, header};
use axum::response::Response;
use futures_util::stream;
use hyper::upgrade::OnUpgrade;
use hyper_util::rt::TokioIo;
use url::Position;

use super::text_of;
use crate::error::{Error, Result};
use crate::web::{self, Proxy, render_url};

const LARGEST_BODY: usize = 256 << 20;

pub enum Forwarded {
    Answered(Response),
    /// The site's files are to answer this.
    Not(Request),
}

pub async fn forward(proxy: Option<&Proxy>, request: Request) -> Result<Forwarded> {
    let url = render_url(
        request
            .uri()
            .path_and_query()
            .map_or("/", |path| path.as_str()),
    );
    let Some(proxy) = proxy.filter(|proxy| proxy.covers(&url)) else {
        return Ok(Forwarded::Not(request));
    };
    let host = text_of(&request, header::HOST)
        .unwrap_or_default()
        .to_owned();
    let (mut parts, body) = request.into_parts();
    let body = axum::body::to_bytes(body, LARGEST_BODY).await;
    let mut outgoing = web::Request {
        method: parts.method.clone(),
        headers: parts.headers.clone(),
        body: body.map_err(|why| Error::new(format!("cannot read the request: {why}")))?,
        ..web::Request::get(url)
    };
    // These concern one connection only.
    for name in [
        header::TRANSFER_ENCODING,
        header::CONTENT_LENGTH,
        header::ACCEPT_ENCODING,
    ] {
        outgoing.headers.remove(name);
    }
    let Some((client, target)) = proxy.lead(&mut outgoing, &host).await? else {
        parts.uri = outgoing.url[Position::BeforePath..]
            .parse()
            .unwrap_or(parts.uri);
        return Ok(Forwarded::Not(Request::from_parts(parts, Body::empty())));
    };
    let reply = client.open(&outgoing, target).await?;
    let mut response = Response::new(Body::empty());
    *response.status_mut() = reply.status();
    *response.headers_mut() = reply.headers().clone();
    response.headers_mut().remove(header::TRANSFER_ENCODING);
    match parts
        .extensions
        .remove::<OnUpgrade>()
        .filter(|_| reply.status() == StatusCode::SWITCHING_PROTOCOLS)
    {
        Some(visitor) => drop(tokio::spawn(join(visitor, reply))),
        None => {
            let chunks = stream::try_unfold(reply, async |mut reply| {
                reply
                    .chunk()
                    .await
                    .map(|chunk| chunk.map(|chunk| (chunk, reply)))
            });
            *response.body_mut() = Body::from_stream(chunks);
        }
    }
    Ok(Forwarded::Answered(response))
}

async fn join(visitor: OnUpgrade, server: reqwest::Response) {
    if let (Ok(visitor), Ok(mut server)) = (visitor.await, server.upgrade().await) {
        let _ = tokio::io::copy_bidirectional(&mut TokioIo::new(visitor), &mut server).await;
    }
}
