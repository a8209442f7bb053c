//! Files are written whole or not at all.

use std::{fs, io};

use partcover_io::{ErrorKind, write_file};
use tempfile::TempDir;

#[test]
fn a_failed_write_leaves_the_folder_as_it_was() {
    let folder = TempDir::new().unwrap();
    let old = folder.path().join("old.csv");
    write_file(&old, |out| out.write_all(b"old")).unwrap();
    for path in [&old, &folder.path().join("new.csv")] {
        let error =
            write_file(path, |out| out.write_all(&[0; 200_000]).and(Err(io::ErrorKind::StorageFull.into())));
        assert_eq!(error.unwrap_err().kind(), ErrorKind::Io(io::ErrorKind::StorageFull));
    }
    assert_eq!(
        (fs::read_to_string(&old).unwrap(), fs::read_dir(&folder).unwrap().count()),
        ("old".into(), 1)
    );
    let error = write_file(&folder.path().join("no/such.csv"), |_| Ok(())).unwrap_err().to_string();
    assert!(error.contains("such.csv: cannot write") && !error.contains(".partcover-"), "{error}");
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

    use super::*;

    #[test]
    fn links_and_permissions_survive() {
        let folder = TempDir::new().unwrap();
        let [link, target, plain] = ["link", "target", "plain"].map(|name| folder.path().join(name));
        let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
        symlink("target", &link).unwrap();
        fs::write(&plain, "").unwrap();
        write_file(&link, |out| out.write_all(b"first")).unwrap();
        assert_eq!(mode(&target), mode(&plain));

        fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
        write_file(&link, |out| out.write_all(b"second")).unwrap();
        assert_eq!(
            (link.is_symlink(), mode(&target), fs::read(&target).unwrap()),
            (true, 0o640, b"second".into())
        );
    }

    #[test]
    fn a_pipe_is_written_through_and_may_close() {
        let folder = TempDir::new().unwrap();
        let pipe = folder.path().join("pipe");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        std::thread::scope(|scope| {
            let reader = scope.spawn(|| {
                let mut start = [0; 2];
                io::Read::read_exact(&mut fs::File::open(&pipe).unwrap(), &mut start).map(|()| start)
            });
            assert!(write_file(&pipe, |out| out.write_all(&vec![7; 4 << 20])).unwrap_err().is_broken_pipe());
            assert_eq!(reader.join().unwrap().unwrap(), [7, 7]);
        });
        assert!(fs::metadata(&pipe).unwrap().file_type().is_fifo());
    }
}
