//! Passes the methods that the guard has no quarrel with on to the object that it wraps.

/// Implements each listed method of `$interface` as a call of the same on `self.inner`.
macro_rules! forward {
    ($interface:ident: $($method:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        unsafe fn $method(&self, $($argument: $type),*) -> $result {
            // SAFETY: the host's arguments go to the same method unchanged.
            unsafe { $interface::$method(&self.inner, $($argument),*) }
        }
    )*};
}
