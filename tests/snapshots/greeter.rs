fn init_event(phrase: &str) -> Result<Event, String> {
    let message = new_message(phrase);
    let greeter = Greeter { message: message };
    let event = (new_event(greeter))?;
    Ok(event)
}
