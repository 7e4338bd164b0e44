;;;; Ironclad inlines its arithmetic on words only for the Lisps that it knows to keep them unboxed.

(pushnew :ironclad-fast-mod32-arithmetic *features*)
(pushnew :ironclad-fast-mod64-arithmetic *features*)
