//! The explorer's HTTP server. No connection waits for another.

use hyper::body::Incoming;
use hyper::header::HOST;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, Response};
use hyper_util::rt::{TokioIo, TokioTimer};
use std::sync::Arc;
use std::time::Duration;

const MAX_ADDRESS_BYTES: usize = 16 << 10;
/// Each request that is being answered may hold a process of every foreign solver.
const WORKERS: usize = 8;
const POLICY: &str = "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'";

/// The status, the type and the body.
pub(crate) type Reply = (u16, &'static str, String);
/// From a path and a query.
type Route = Arc<dyn Fn(&str, &str) -> Reply + Send + Sync>;

pub(crate) fn refusal(status: u16, reason: &str) -> Reply {
    (status, "text/plain", format!("{reason}\n"))
}

/// Another site can point a name of its own at this address, but cannot forge the Host header. The port
/// may be any, as a tunnel changes it.
fn is_local(host: &str) -> bool {
    let is_port = |(_, port): &(&str, &str)| port.parse::<u16>().is_ok();
    let name = host.rsplit_once(':').filter(is_port).map_or(host, |(name, _)| name);
    ["127.0.0.1", "localhost", "[::1]"].iter().any(|local| name.eq_ignore_ascii_case(local))
}

async fn reply(request: Request<Incoming>, route: Route) -> Reply {
    let hosts: Vec<_> = request.headers().get_all(HOST).iter().collect();
    let address = request.uri().clone();
    if !matches!(hosts[..], [host] if host.to_str().is_ok_and(is_local)) {
        refusal(403, "the Host header must name 127.0.0.1 or localhost")
    } else if request.method() != Method::GET {
        refusal(405, "only GET is served")
    } else if address.to_string().len() > MAX_ADDRESS_BYTES {
        refusal(414, "the address is too long")
    } else {
        let work = move || route(address.path(), address.query().unwrap_or_default());
        let done = tokio::task::spawn_blocking(work).await;
        done.unwrap_or_else(|error| refusal(500, &error.to_string()))
    }
}

async fn respond(
    request: Request<Incoming>,
    route: Route,
) -> hyper::http::Result<Response<String>> {
    let (status, kind, body) = reply(request, route).await;
    Response::builder()
        .status(status)
        .header("Content-Type", format!("{kind}; charset=utf-8"))
        .header("Content-Security-Policy", POLICY)
        .header("X-Content-Type-Options", "nosniff")
        .header("Cache-Control", "no-store")
        .body(body)
}

/// Answers each GET with `route` of its path and query, until the process is stopped.
pub(crate) fn serve(
    listener: std::net::TcpListener,
    route: impl Fn(&str, &str) -> Reply + Send + Sync + 'static,
) -> std::io::Result<()> {
    let route: Route = Arc::new(route);
    let mut builder = tokio::runtime::Builder::new_current_thread();
    listener.set_nonblocking(true)?;
    builder.enable_all().max_blocking_threads(WORKERS).build()?.block_on(async {
        let listener = tokio::net::TcpListener::from_std(listener)?;
        loop {
            let Ok((stream, _)) = listener.accept().await else {
                // It may be out of descriptors until an idle connection times out.
                tokio::time::sleep(Duration::from_millis(100)).await;
                continue;
            };
            let route = Arc::clone(&route);
            let service = service_fn(move |request| respond(request, Arc::clone(&route)));
            let mut server = http1::Builder::new();
            server.timer(TokioTimer::new()).half_close(true);
            tokio::spawn(server.serve_connection(TokioIo::new(stream), service));
        }
    })
}
