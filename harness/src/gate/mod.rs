//! The one way from a solver and its project to finished results.

#![allow(missing_docs, reason = "it is plumbing between our own crates")]

pub mod config;
