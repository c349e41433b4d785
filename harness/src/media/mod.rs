//! What is fed to a chip: pictures, video, captions and teletext.
