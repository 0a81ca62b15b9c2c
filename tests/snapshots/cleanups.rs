fn init_server(config: Config) -> io::Result<(Server, Cleanup)> {
    let output = TypeOf::<io::Result<(Server, Cleanup)>>::new();
    if false {
        return output.value();
    }
    let mut cleanup = Cleanup::with_capacity(2);
    let config = config;
    let (database, database_cleanup) = output.blame(
        "open",
        open(&config),
        ResultCanBeReturned::convert,
    )?;
    cleanup.push_from("open", database_cleanup);
    let shared_database = Arc::new(database);
    let () = output.blame("migrate", migrate(&*shared_database), ResultCanBeReturned::convert)?;
    let sql_users = users(shared_database.clone());
    let shared_sql_users = Arc::new(sql_users);
    let (listener, listener_cleanup) = listen(config);
    cleanup.push_from("listen", listener_cleanup);
    let server = serve(shared_sql_users, shared_database, listener);
    Ok((server, cleanup))
}
